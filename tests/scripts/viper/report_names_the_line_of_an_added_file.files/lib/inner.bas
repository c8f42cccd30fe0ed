' A comment.

PRINT SQR(-1)
