-- A grid's coordinate system, which must be a map in metres.

local failure = require("host.failure")
local grid = require("terrain.grid")

local REPROJECT = "reproject it to a map in metres, as with gdalwarp -t_srs EPSG:32632 -r bilinear"

---@class CoordinateSystem
---@field wkt string
---@field name string
---@field in_degrees boolean
---@field metres number In its unit of length.

---Tiny cells, on the globe, and further from the origin than a laboratory's would be.
---@param self Grid
---@return boolean
local function looks_like_degrees(self)
  local extent = grid.extent(self)
  local far_x = math.max(-extent.x[1], extent.x[2])
  local far_y = math.max(-extent.y[1], extent.y[2])
  local near_y = math.max(extent.y[1], -extent.y[2])
  return self.cell_x < 0.02 and far_x <= 361 and far_y <= 91 and near_y > 1
end

---@param text string "EPSG:" and a code, WKT, or the lines of an old .prj file.
---@return CoordinateSystem?
local function parse(text)
  local lines = { tonumber(text:match("^EPSG:(%d+)$")) or text:match("^%s*(%u[%u_]*%[.*)") }
  for line in (lines[1] and "" or text):gmatch("[^\n]+") do
    lines[#lines + 1] = #lines < 64 and line or nil
  end
  return lines[1] and require("terrain.gdal").coordinate_system(table.unpack(lines))
end

---@param self Grid
---@param chosen string? The user's, in place of the file's.
---@return CoordinateSystem? # Nothing for plain metres.
return function(self, chosen)
  local text = chosen or self.crs
  if not text and looks_like_degrees(self) then
    local message = '%s seems to be in degrees; %s. If it is in metres, set { crs = "local" }'
    failure.bad_input(message, self.path, REPROJECT)
  elseif not text or text == "local" then
    return nil
  end
  local found = parse(text)
  if not found then
    local message =
      'the coordinate system of %s is unknown; give one, as with { crs = "EPSG:32632" }'
    failure.bad_input(message, self.path)
  elseif found.in_degrees then
    failure.bad_input("%s is in degrees (%s); %s", self.path, found.name, REPROJECT)
  elseif found.metres ~= 1 then
    local message = "%s is in units of %.6g m (%s); %s"
    failure.bad_input(message, self.path, found.metres, found.name, REPROJECT)
  elseif found.name:find("Pseudo.Mercator") or found.name:find("Web.Mercator") then
    failure.bad_input("%s is in Web Mercator, which stretches lengths; %s", self.path, REPROJECT)
  end
  return found
end
