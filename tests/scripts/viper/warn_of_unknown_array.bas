DIM Prices(2)
PRINT Price(1)
