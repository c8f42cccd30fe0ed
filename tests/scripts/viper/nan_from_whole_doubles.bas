X# = 1e300
Y# = X# * X#
PRINT Y#
PRINT Y# - Y#
