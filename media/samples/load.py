import pandas as pd
import polars as pl

# Each call gets the figure for its own reader and arguments.
orders = pd.read_csv("orders.csv")

slim = pl.read_csv("orders.csv", columns=["region", "price"])

# The separator is wrong here. The quick fix corrects it.
wrong = pd.read_csv("orders.csv", sep=";")
