import { neutralType } from '../../profile/column-facts';
import type { Dialect } from '../../profile/profile';
import { UTF8 } from '../../source/encoding';
import { declaredTypes, literal } from '../code';
import type { Load } from '../model';

/** R's connections drop a big-endian byte-order mark only under the name that has no byte order. */
export function rEncoding({ encoding, byteOrderMark }: Dialect): string | false {
  return (
    encoding !== UTF8 &&
    literal(
      encoding === 'utf-16be' && byteOrderMark
        ? 'UTF-16'
        : encoding.replace('utf', 'UTF').replace(/[lb]e$/, (order) => order.toUpperCase()),
    )
  );
}

/** No R reader makes sparse vectors, so they are converted after the load. */
export function withSparseColumns(call: string, { profile, options }: Load): string {
  const conversions = declaredTypes(options, { sparse: 'sparse' }).map(([index]) => {
    const position = (options.columns?.indexOf(index) ?? index) + 1;
    const kind = neutralType(profile.columns[index]) === 'integer' ? 'integer' : 'double';
    return `data[[${position}]] <- sparsevctrs::as_sparse_${kind}(as.${kind}(data[[${position}]]))`;
  });
  return conversions.length === 0 ? call : [`data <- ${call}`, ...conversions, 'data'].join('\n');
}
