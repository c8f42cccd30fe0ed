-- Sorting records with a callback.
local function work(size, seed)
  local people = {}
  for id = 1, size do
    seed = (seed * 75 + 74) % 65537
    people[id] = { id = id, age = seed % 90 }
  end
  table.sort(people, function(a, b)
    if a.age ~= b.age then return a.age < b.age end
    return a.id < b.id
  end)
  local check = 0
  for _, person in ipairs(people) do check = (check * 31 + person.id) % 1000003 end
  return check
end
local total = 0
for round = 1, 5 do total = total + work(20000, round) end
print("sorting=" .. total)
