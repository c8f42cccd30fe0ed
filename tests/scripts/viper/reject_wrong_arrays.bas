DIM Grid(2, 2), Row(2), Words$(2), Bad(-1)
PRINT Grid(1)
PRINT Row
Row = Words$
Row = Grid
REDIM Grid(4)
Missing(1) = 2
