import { planRepair, repairFile, undoRepair } from '../repair/repair-file';
import { offersFor, type RepairId } from '../repair/repairs';
import { Control } from '../source/control';
import { attempt, forEachFile } from './each-file';
import type { Flags } from './options';

export async function repair(path: string, flags: Flags & { apply?: RepairId; undo?: boolean }): Promise<void> {
  if (flags.undo) {
    return attempt(path, flags, async () => {
      await undoRepair(path, new Control());
      console.log('The last repair is undone.');
    });
  }
  await forEachFile([path], { ...flags, full: true }, async (analysis) => {
    if (!flags.apply)
      return console.log(
        offersFor(analysis)
          .map(({ id, title }) => `${id.padEnd(16)} ${title}`)
          .join('\n') || 'No repair applies.',
      );
    const plan = planRepair(analysis, flags.apply);
    if (!plan) return console.log('There is nothing for this repair to change.');
    console.log(`${plan.title}.`);
    await repairFile(plan.request, new Control());
    console.log('Done. --undo puts the file back.');
  });
}
