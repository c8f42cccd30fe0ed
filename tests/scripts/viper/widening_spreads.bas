Copy = 0
Sum = 0
Copy = Sum * 1
Sum = Sum + 0.5
Copy = Sum * 1
Rounded = 0
Rounded = SQR(2)
DIM Fixed AS INTEGER
Fixed = 5 / 2
PRINT Sum; " "; Copy; " "; Rounded; " "; Fixed
