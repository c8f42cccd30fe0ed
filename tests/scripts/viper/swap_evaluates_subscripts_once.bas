DIM A(3)
I = 1 : A(1) = 3
SWAP I, A(I)
PRINT I; A(1); A(3)
X# = 2.5
SWAP X#, I
PRINT X#; " "; I
