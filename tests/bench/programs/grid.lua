-- Nested arrays: the edit distance between two lists, over a whole table.
local function distance(a, b)
  local cost = {}
  for i = 1, #a + 1 do
    local row = {}
    for j = 1, #b + 1 do row[#row + 1] = i + j - 2 end
    cost[#cost + 1] = row
  end
  for i = 1, #a do
    for j = 1, #b do
      local best = cost[i][j]
      if a[i] ~= b[j] then best = best + 1 end
      if cost[i][j + 1] + 1 < best then best = cost[i][j + 1] + 1 end
      if cost[i + 1][j] + 1 < best then best = cost[i + 1][j] + 1 end
      cost[i + 1][j + 1] = best
    end
  end
  return cost[#a + 1][#b + 1]
end
local function sequence(size, seed)
  local items = {}
  for _ = 1, size do
    seed = (seed * 75 + 74) % 65537
    items[#items + 1] = seed % 4
  end
  return items
end
local total = 0
for round = 1, 20 do total = total + distance(sequence(300, round), sequence(300, round + 100)) end
print("grid=" .. total)
