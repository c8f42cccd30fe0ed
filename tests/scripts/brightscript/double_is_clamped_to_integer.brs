whole% = 3000000000#
print whole%; [[1, 2]][0].[1]
