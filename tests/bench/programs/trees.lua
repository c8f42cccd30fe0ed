-- Trees of small maps: built, walked and dropped.
local function build(depth, value)
  if depth == 0 then return { value = value } end
  return { value = value, left = build(depth - 1, value * 2), right = build(depth - 1, value * 2 + 1) }
end
local function sum(node)
  if node.left == nil then return node.value % 7 end
  return node.value % 7 + sum(node.left) + sum(node.right)
end
local function work(depth, rounds)
  local total = 0
  for round = 1, rounds do total = total + sum(build(depth, round)) end
  return total
end
print("trees=" .. work(13, 50))
