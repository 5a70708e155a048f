-- Where the generator and the libraries are: beside an installed program, or in the checkout.

local build = require("host.build")
local files = require("host.files")
local process = require("tool.toolchain.process")

local prefix = files.split((files.split(process.executable())))
local installed = files.is_directory(prefix .. "/share/swme/gen")

return {
  ---Holds gen/, templates/, bench/ and runtime/include/.
  root = installed and prefix .. "/share/swme" or build.source_folder,
  ---Holds libswme_host.a and libswme.a.
  libraries = installed and prefix .. "/lib/swme" or build.build_folder,
}
