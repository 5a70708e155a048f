local read, assert_refusals = ...

local function utf16(text, order)
  return (text:gsub(".", order == "<" and "%0\0" or "\0%0"))
end

local tests = {}

function tests.spellings()
  local plain = "x,z\n0,1.5\n10,2.5\n2000,-0.001\n"
  for _, form in ipairs({
    { plain },
    { "\239\187\191" .. plain },
    { "\255\254" .. utf16(plain, "<") },
    { "\254\255" .. utf16(plain, ">") },
    { utf16(plain, "<") },
    { (plain:gsub("\n", "\r\n")) },
    { (plain:gsub("\n", "\r")) .. "\26" },
    { "0,1.5\n10,2.5\n2000,-0.001" },
    {
      "Survey of 2024, reach 7\n# by boat\n\nx,z,,\n(m),(m)\n0,1.5,,\n,,,\n10,2.5 # weir\n2e3,-1e-3\n",
    },
    { '"x","z, in\nmetres"\n"0","1.5"\n"10" , "2.5"\n"2000","-0.001"\n' },
    { "x\tz\n0\t1.5\n10\t2.5\n2000\t-0.001\n" },
    { "chainage (m)  bed level (m)\n  0.0D0   1.5\n 10   2.5\n 2.0d+3  -1.0D-3\n" },
    { "H\246he\nx;z\n0;1,5\n10;2,5\n2 000;\226\136\1460,001\n" },
    { "0 1,5\n10 2,5\n2000 -0,001\n" },
    { 'x,z\n0,"1,5"\n10,"2,5"\n2000,"-0,001"\n' },
    { 'x,z\n0.0,1.5\n10,2.5\n"2,000",-0.001\n' },
    { "2000,-0.001\n10,2.5\n0,1.5\n" },
    { "z,x\n1.5,0\n2.5,10\n-0.001,2000\n" },
    { ",s,z\n0,0,1.5\n1,10,2.5\n2,2000,-0.001\n" },
    { "id,s,Bed (m)\nA,0,1.5\nB,10,2.5\nC,2000,-0.001\n", { x = 2, y = "bed" } },
    { "10,2.5\n0,1.5\n2000,-0.001\n", { sort = true } },
    {
      "0,1.5\n5,nan\n7,-9999\n10,2.5\n2000,-0.001\nend\n",
      { skip_invalid = true, missing = -9999 },
    },
    { "3\n0 1.5\n10 2.5\n2000 -0.001\n", { skip_lines = 1 } },
    { "t,q\n2024-02-28T23:59:55,1.5\n2024-02-29 00:00:05.0,2.5\n2024-02-29T00:33:15,-0.001\n" },
    { "2023-12-31 23:59:50Z 1.5\n2024-01-01T01:00+01:00 2.5\n2023-12-31T19:03:10-0530 -0.001\n" },
    { "Datum;Q\n31.01.2024 23:59:55;1,5\n01.02.2024 00:00:05;2,5\n01.02.2024 00:33:15;-0,001\n" },
    { '31 Jan 2024 23:59:55,1.5\n01-FEB-2024 00:00:05,2.5\n"February 1, 2024 0:33:15",-0.001\n' },
    {
      "Date,Time,Q\n2024-01-31,23:59:55,1.5\n2024-02-01,00:00:05,2.5\n2024-02-01,0:33:15,-0.001\n",
    },
    {
      "01/02/2024 23:59:55 1.5\n02/02/2024 00:00:05 2.5\n02/02/2024 00:33:15 -0.001\n",
      { date_order = "dmy" },
    },
    {
      "2/1/2024 11:59:55 PM,1.5\n2/2/2024 12:00:05 AM,2.5\n2/2/2024 12:33:15 AM,-0.001\n",
      { date_order = "mdy" },
    },
    {
      "2024-02-01 11:59:55 am 1.5\n2024-02-01 12:00:05 pm 2.5\n2024-02-01 12:33:15 pm -0.001\n",
      { y = 3 },
    },
  }) do
    local ok, f = pcall(read, form[1], form[2])
    assert(ok and f(0) == 1.5 and f(2.5) == 1.75 and f(2000) == -0.001, form[1] .. tostring(f))
  end
end

function tests.steps_and_ends()
  for _, content in ipairs({ "0,3\n1,3\n1,1\n2,2\n", "2,2\n1,1\n1,3\n0,3\n" }) do
    local f = read(content)
    assert(f(1 - 2 ^ -53) == 3 and f(1) == 1 and f(1.5) == 1.5)
    assert(
      tostring(select(2, pcall(f, 2.001))):find("table.csv covers 0 to 2, and 2.001 is needed")
    )
    assert(
      read(content, { extend = "hold" })(5) == 2 and read(content, { extend = "linear" })(5) == 5
    )
  end
end

function tests.refusals()
  assert_refusals({
    { "x,z\n0,1\n5,2\n3,1\n9,1\n", "table.csv:4: 3 is out of order" },
    { "x,z\n0,abc\n5,2\n9,1\n", 'table.csv:2: column 2 holds "abc"' },
    { "x,z\nO,1\n5,2\n9,1\n", 'table.csv:2: column 1 holds "O"' },
    { "0,1\n#N/A,2\n9,1\n", "table.csv:2: column 1" },
    { "0,1\n5,\n9,1\n", "table.csv:2: column 2 holds nothing" },
    { "x,s\n0,\n5,2\n9,1\n", "table.csv:2: column 2 holds nothing" },
    { "0,1\n5,0x10\n9,1e999\n", "table.csv:2: column 2" },
    { "x,z\n0,1,5\n5,2,5\n", "table.csv:2: this row has 3 cells" },
    { "0 1 7\n5 7\n9 1 7\n", "table.csv:2: this row has 2 cells" },
    { "0;1,5\n5;2.5\n", "has a decimal comma" },
    { "0\t1,500\n5\t2,500\n", "table.csv:1: .* may hold a decimal mark or mark thousands" },
    { "0,1\n5,1\n5,2\n5,3\n", "table.csv:4: 5 has a third value" },
    { "t,q\n01/02/2024,1\n02/02/2024,2\n", "table.csv:2: .* date_order" },
    { "t,q\n01/02/24,1\n02/02/24,2\n", "write dates as", { date_order = "dmy" } },
    {
      "t,q\n12/01/2024,1\n13/01/2024,2\n",
      "table.csv:3: .* date_order",
      { date_order = "mdy", skip_invalid = true },
    },
    { "t,q\n2024-01-01 1:00 PM,1\n2024-01-01 13:30 PM,2\n", "table.csv:3: column 1" },
    { "t,q\n2023-02-28,1\n2023-02-29,2\n", "table.csv:3: column 1" },
    { "2024-01-01T00:00Z,1\n2024-01-01T01:00,2\n", "table.csv:2: .* a time with a zone" },
    { "x,z\n0,1\n", "two positions" },
    { "x,z\n", "no rows of numbers" },
    { "PK\3\4\0\0", "is not text" },
    { "x,bed\n0,1\n1,1\n", "did you mean bed", { y = "bad" } },
    { "0,1\n1,1\n", "did you mean sort", { srot = true } },
  })
end

function tests.random_tables()
  math.randomseed(5)
  for _ = 1, 300 do
    local delimiter = ({ ",", ";", "\t", " ", " ; " })[math.random(5)]
    local mark = delimiter ~= "," and math.random(2) == 1 and "," or "."
    local format, xs, ys, lines = ({ "%.17g", "%.17e", '"%.17E"' })[math.random(3)], {}, {}, {}
    for row = 1, math.random(2, 9) do
      xs[row], ys[row] =
        (xs[row - 1] or -50) + 1 + 40 * math.random(),
        (math.random() - 0.5) * 10 ^ math.random(-9, 9)
      lines[row] = (format .. delimiter .. format):format(xs[row], ys[row]):gsub("%.", mark)
    end
    local content = (math.random(2) == 1 and "a" .. delimiter .. "b\n" or "")
      .. table.concat(lines, "\n")
    local f = read(content)
    for row, x in ipairs(xs) do
      assert(f(x) == ys[row], content)
    end
  end
end

return tests
