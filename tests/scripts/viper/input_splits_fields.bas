INPUT "? ", Name$, Age, Height#
PRINT Name$; "|"; Age; "|"; Height#
