-- String building: a text is made, split into words, counted and written up as a report.
local function work(seed)
  local names = { "ash", "birch", "cedar", "elm", "fir", "hazel", "larch", "oak" }
  local parts = {}
  for _ = 1, 2000 do
    seed = (seed * 75 + 74) % 65537
    parts[#parts + 1] = names[seed % 8 + 1] .. seed % 50 .. " "
  end
  local counts, order = {}, {}
  for word in table.concat(parts):gmatch("[^ ]+") do
    if counts[word] then
      counts[word] = counts[word] + 1
    else
      counts[word] = 1
      order[#order + 1] = word
    end
  end
  local report = ""
  for _, word in ipairs(order) do report = report .. word:upper() .. ": " .. counts[word] .. "; " end
  return #report
end
local total = 0
for round = 1, 200 do total = total + work(round) end
print("words=" .. total)
