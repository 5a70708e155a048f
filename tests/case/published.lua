-- Tables in the layouts of those who publish them. The numbers are made up.
local read, assert_refusals, write = ...

---Each form has 10, 20 and 40 at 0, 1 and 2 times `step`, and begins at the date `first`, if any.
local function assert_forms(step, forms)
  for _, form in ipairs(forms) do
    local ok, f, report = pcall(read, form[1], form[2])
    assert(ok and f(0) == 10 and f(step / 2) == 15 and f(2 * step) == 40, form[1] .. tostring(f))
    assert(not form.first or report.dates[1] == form.first, form[1])
  end
end

local function rows(format, ...)
  local lines = {}
  for index, first in ipairs({ ... }) do
    lines[index] = format:format(first, 10 << index - 1)
  end
  return table.concat(lines, "\n") .. "\n"
end

local RDB =
  "# USGS 01234567\n#\nagency_cd\tsite_no\tdatetime\ttz_cd\t7_00060\t7_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n"

local tests = {}

function tests.zones()
  local usgs = "USGS\t01234567\t2023-%s\t%d\tA"
  local autumn = RDB .. rows(usgs, "11-05 01:00\tEDT", "11-05 01:00\tEST", "11-05 02:00\tEST")
  assert_forms(3600, {
    {
      RDB .. rows(usgs, "03-12 01:00\tEST", "03-12 03:00\tEDT", "03-12 04:00\tEDT"),
      first = "2023-03-12T01:00:00-05:00",
    },
    { autumn, first = "2023-11-05T01:00:00-04:00" },
    { autumn, { y = 5, sort = true } },
    {
      rows("2024-10-27 %s,%d", "01:00 BST", "01:00 GMT", "02:00 GMT"),
      first = "2024-10-27T01:00:00+01:00",
    },
    { rows("27.10.2024;%s;%d", "02:00;MESZ", "02:00;MEZ", "03:00;MEZ") },
    { rows("2024-03-10 %s %d", "01:00 PST", "03:00 PDT", "04:00 PDT") },
    { "time,q,utc_offset\n2024-03-10 01:00,10,-8\n2024-03-10 03:00,20,-7\n2024-03-10 04:00,40,-7" },
    {
      rows("1 Mar 2024 %s\u{202F}PM UTC+5:30,%d", "1:00", "2:00", "3:00"),
      first = "2024-03-01T13:00:00+05:30",
    },
    {
      "Date,Time (GMT),Verified (m)\n" .. rows("2024/03/01,%s,%d", "06:00", "07:00", "08:00"),
      first = "2024-03-01T06:00:00Z",
    },
    {
      '"Date Time, GMT-05:00",h\n' .. rows("2024-03-01 %d:00,%d", 6, 7, 8),
      first = "2024-03-01T06:00:00-05:00",
    },
    {
      rows("2024-03-01 %d:00 IST,%d", 6, 7, 8),
      { zone = "+05:30" },
      first = "2024-03-01T06:00:00+05:30",
    },
    {
      "time,flag,q\n" .. rows("2024-03-01 %s,%d", "6:00,EST", "7:00,OK", "8:00,EST"),
      first = "2024-03-01T06:00:00",
    },
  })
  local local_night = rows("2023-11-05 %s,%d", "01:00", "01:30", "01:00", "01:30")
  assert_refusals({
    { local_night, "table.csv:3: .* summer time ends" },
    { local_night, "table.csv:3: .* summer time ends", { sort = true } },
    { rows("2023-10-29 %s,%d", "00:00", "01:00", "01:00", "02:00"), "summer time ends" },
    { rows("2023-03-12 %s,%d", "01:00 LST", "03:00 LDT"), 'zone "LST"', { skip_invalid = true } },
  })
  assert(read(local_night, { sort = true, zone = "UTC" })(1800) == 80)
  local _, spring = read(rows("2023-03-12 %s,%d", "00:00", "01:00", "03:00"))
  assert(spring.notes[1]:find("table.csv:3: an hour is missing"))
end

function tests.dates()
  local first = "2019-01-29T23:00:00"
  local dss = "A,,RIVER\nB,,WEIR\nC,,FLOW\nUnits,,CMS\nType,,INST-VAL\n"
  assert_forms(3600, {
    { rows("%s,%d", "29JAN2019 23:00", "29JAN2019 24:00", "30JAN2019 01:00"), first = first },
    {
      rows("%s %d", "29Jan2019 2300", "29Jan2019 2400", "30Jan2019 0100"):gsub(
        " (%d%d)\n",
        "\t%1\n"
      ),
      first = first,
    },
    {
      dss .. rows("%s,%d", "1,29Jan2019  2300", "2,29Jan2019  2400", "3,30Jan2019  0100"),
      first = first,
    },
    {
      "Ordinate\tDate\tTime\tFLOW\n"
        .. rows("%s\t%d", "1\t29 Jan 2019\t23:00", "2\t29 Jan 2019\t24:00", "3\t30 Jan 2019\t01:00"),
      first = first,
    },
    {
      rows('"%s",%d', "29 Jan 2019, 23:00", "29 Jan 2019, 24:00", "30 Jan 2019, 01:00"),
      first = first,
    },
    { "date,hour,discharge\n" .. rows("2019-01-%s,%d", "29,23", "29,24", "30,1"), first = first },
    {
      "date,hour,minute,q\n" .. rows("2019-01-%s,%d", "29,23,0", "30,0,0", "30,1,0"),
      first = first,
    },
    { "date,time,q\n" .. rows("201901%s,%d", "29,2300", "30,0000", "30,0100"), first = first },
    { "time,date,q\n" .. rows("%s.01.2019,%d", "23:00,29", "00:00,30", "01:00,30"), first = first },
    { "year,month,day,hour,q\n" .. rows("2019,1,%s,%d", "29,23", "30,0", "30,1"), first = first },
    {
      "#YY MM DD hh mm TIDE\n#yr mo dy hr mn m\n"
        .. rows("2019 01 %s %d", "29 23 00", "30 00 00", "30 01 00"),
      first = first,
    },
    { "date,hour_utc,q\n" .. rows("2019-01-%s,%d", "29,23", "30,0", "30,1"), first = first .. "Z" },
    {
      "Time zone: UTC+1\nDATE TIME,VALUE\n" .. rows("201901%s,%d", "29 2300", "30 0000", "30 0100"),
      first = first .. "+01:00",
    },
    { "MESS_DATUM;Q\n" .. rows("201901%d;%d", 2923, 3000, 3001), first = first },
  })
end

function tests.columns()
  assert_forms(3600, {
    {
      "measure,dateTime,date,value,completeness,quality\n"
        .. rows("m1,2024-02-01T0%d:00:00,2024-02-01,%d,,Good", 1, 2, 3),
    },
    { "date,dateTime,value\n" .. rows("2024-02-01,2024-02-01T0%d:00:00,%d", 1, 2, 3) },
    {
      "Date Time, Water Level, Sigma, O, F, Quality\n"
        .. rows("2024-02-01 0%d:00,%d,0.003,0,0,v", 1, 2, 3),
    },
    { "datetime,site_no,flow\n" .. rows("2024-02-01 0%d:00,4711,%d", 1, 2, 3) },
    { "from,to,flow\n" .. rows("2024-02-01 0%d:00,2024-02-02,%d", 1, 2, 3) },
    { "x,y,z\n" .. rows("%d,5000,%d", 0, 3600, 7200) },
    { "# X (m)  Y (m)  Elevation (m)\n" .. rows("%d 5000 %d", 0, 3600, 7200) },
    { "point,x,y,chainage,level\n" .. rows("1,5,6,%d,%d", 0, 3600, 7200) },
    { "chainage,easting,northing,bed\n" .. rows("%d,451000,5000,%d", 0, 3600, 7200) },
    { "x,y,Sohle\n" .. rows("%d,5000,%d", 0, 3600, 7200) },
    { "chainage,offset,level\n" .. rows("%d,2,%d", 0, 3600, 7200) },
    { "x,y,time,value\n" .. rows("-77,38,2024-02-01 0%d:00,%d", 1, 2, 3) },
    {
      "Date\t\tDay\tTime\tft\tcm\n" .. rows("2024/02/01\tThu\t0%d:00 AM\t%d\t7", 1, 2, 3),
      { y = "ft" },
    },
    { "x,y\n" .. rows("%d,%d", 0, 3600, 7200) },
    { "x,y,error\n" .. rows("%d,%d,0.1", 0, 3600, 7200) },
    { "station,elevation,n\n" .. rows("%d,%d,0.03", 0, 3600, 7200) },
    { "x\t\ta\tb\n" .. rows("%d\t\t1\t\t%d", 0, 3600, 7200), { y = "b" } },
    { "x\t\ta\tb\n" .. rows("%d\t%d\t5", 0, 3600, 7200), { y = "a" } },
  })
  local two_values = "datetime,tz_cd,flow,stage\n" .. rows("2024-02-01 0%d:00,EST,1,%d", 1, 2, 3)
  assert_refusals({
    { "easting,northing,level\n1,5,9\n2,6,8\n", "no distance along the channel" },
    { "P,N,E,Z\n1,5,7,9\n2,6,8,8\n", "no distance along the channel" },
    { "29 Jan 19 23:00,1\n30 Jan 19 01:00,2\n", 'holds "Jan"' },
    { "id,s,z\n1,0,9\n2,6,8\n", "no distance along the channel" },
    { "day,hour,q\n1,0,5\n1,12,6\n2,0,7\n", "make no whole date" },
    { "date,period,q\n2024-02-01,1,5\n2024-02-01,2,6\n2024-02-02,1,7\n", "its dates repeat" },
    {
      "date,time,q\n2024-02-01,0,5\n2024-02-01,600,6\n",
      "no time of day",
      { skip_invalid = true },
    },
    { "time,x,depth\n0,5,1\n1,5,2\n", "not clear which column" },
    { "x,date\n0,2024-02-01\n1,2024-02-02\n", "no column of values" },
    { "x,y,z\n0,5,\n1,6,\n", "column 3 holds nothing" },
    { "time,flow,stage\n0,,1\n1,,2\n", "column 2 holds nothing" },
    { "time,site,q\n0,A,1\n0,B,5\n1,A,2\n1,B,6\n", "table.csv:3: .* a second series" },
    { two_values, 'column 3 "flow", column 4 "stage"; pick one, as in y = 4' },
  })
  local numbered = "id,s,z\n" .. rows("1,%d,%d", 0, 3600, 7200)
  assert_forms(3600, { { two_values, { y = 4 } }, { numbered, { x = 2, y = 3 } } })
end

function tests.units()
  for _, form in ipairs({
    { "time (h),q\n", unit = "h" },
    { "chainage [km],z\n", unit = "km" },
    { "t_min,q\n", unit = "min" },
    { "hours,q\n", unit = "hours" },
    { "t,flow_cfs\n", unit = "cfs" },
    { "t,Q (ft³/s)\n", unit = "ft3/s" },
    { "t,Q\ns,l/s\n", unit = "l/s" },
    { "t,69928_00065\n", unit = "ft" },
    { "# Units: CFS\nt,q\n", unit = "cfs" },
    { "# time (d), level\n", unit = "d" },
    { "t,h\n" },
    { "x (m),depth in channel\n" },
    { "time (s),discharge (m3/s)\n" },
    { "t,u (m s-1)\n" },
  }) do
    local f, report = read(form[1] .. "0,1\n2,3\n")
    assert(f(1) == 2 and (report.x.unit or report.y[1].unit) == form.unit, form[1])
    assert(#report.notes == (form.unit and 1 or 0), form[1])
  end
  assert(select(2, read("time (h)  flow (cfs)\n0 1\n2 3\n")).y[1].unit == "cfs")
  assert(select(2, read("t,value,unit\n0,1,ft^3/s\n2,3,ft^3/s\n")).y[1].unit == "ft3/s")
  local f, report = read(
    "time (h),q (cfs)\n0,8\n2,-9\n4,24\n",
    { x_scale = 3600, y_scale = 0.25, missing = -9, skip_invalid = true }
  )
  assert(f(7200) == 4 and #report.notes == 0)
  assert(select(2, read("date,q\n45323,1\n45323.25,2\n")).notes[1]:find("count of days"))
  assert(select(2, read("0;1\n1.000;2\n")).notes[1]:find("read with a decimal point"))
  assert(select(2, read("0 5000 9\n1 5010 8\n")).notes[1]:find("column 2 is taken"))
  assert(select(2, read("0,1\n1,-9999\n")).notes[1]:find("missing = %-9999"))
end

function tests.line_ranges()
  local two = "x,a,b\n0,1,2\n1,3,4\n2,5,6\n\nx,b,a\n0,7,8\n1,9,10\n"
  assert(read(two, { lines = { 1, 4 } })(2) == 5)
  assert(read(two, { lines = { 6, 99 }, y = "b" })(1) == 9)
  local f, report = read(two, { lines = { 3, 4 }, y = "b" })
  assert(f(1.5) == 5 and not pcall(f, 0) and report.lines[1] == 3 and report.rows == 2)
  assert_refusals({
    { two, "in that order", { lines = { 4, 1 } } },
    { two, "in those lines", { lines = { 20, 30 } } },
  })
end

---The C library writes the dates.
function tests.random_clocks()
  math.randomseed(11)
  local offsets = { Z = 0, EDT = -4, CET = 1, NZST = 12, ["-03:30"] = -3.5, ["UTC+9"] = 9 }
  local zones = { "Z", "EDT", "CET", "NZST", "-03:30", "UTC+9" }
  local formats =
    { "!%Y-%m-%dT%H:%M:%S", "!%d%b%Y %H:%M:%S ", "!%d.%m.%Y,%H:%M:%S,", "!%b %d %Y %I:%M:%S %p," }
  for _ = 1, 200 do
    local format, start, times, lines =
      formats[math.random(#formats)], math.random(-1 << 31, 1 << 32), {}, {}
    for row = 1, 5 do
      local zone = zones[math.random(#zones)]
      times[row] = (times[row - 1] or -10 ^ 6) + math.random(1, 10 ^ math.random(1, 7) // 1)
      lines[row] = ("%s%s,%d\n"):format(
        os.date(format, start + times[row] + 3600 * offsets[zone]),
        zone,
        row
      )
    end
    write(table.concat(lines))
    local csv, shelf = require("case.csv")(".", {})
    local f = csv("table.csv")
    shelf:set_clock(os.date("!%Y-%m-%dT%H:%M:%SZ", start))
    for row, time in ipairs(times) do
      assert(f(time) == row, table.concat(lines))
    end
  end
end

return tests
