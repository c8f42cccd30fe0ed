DIM items(1)
PRINT items(9)
