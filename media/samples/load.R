# Each call gets the figure for its own reader and arguments.
orders <- read.csv("orders.csv")

slim <- data.table::fread("orders.csv", select = c("region", "price"), stringsAsFactors = TRUE)

# The separator is wrong here. The quick fix corrects it.
wrong <- read.delim("orders.csv")

parcels <- foreign::read.dbf("parcels.dbf")
