-- What the tests of tables share. Runs the test that is named second, of the file named first.
local path, name = ...

local function write(content)
  assert(io.open("table.csv", "wb")):write(content):close()
end

local function read(content, options)
  write(content)
  local csv, shelf = require("case.csv")(".", {})
  local f = csv("table.csv", options)
  return f, shelf and shelf.reports[1]
end

---Each fault is a table, a pattern of the message, and any options.
local function assert_refusals(faults)
  for _, fault in ipairs(faults) do
    local ok, raised = pcall(read, fault[1], fault[3])
    assert(
      not ok and raised.status == 2 and raised.message:find(fault[2]),
      fault[1] .. tostring(raised)
    )
  end
end

assert(loadfile(path))(read, assert_refusals, write)[name]()
