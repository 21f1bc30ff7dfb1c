-- As much of Wireshark as a dissector of ours uses, for a Lua that the installed tshark may lack.
-- Usage: lua wireshark.lua DISSECTOR HEX. Prints the fields of a frame of layout 1, then its Info.
local bytes = arg[2]:gsub("..", function(pair) return string.char(tonumber(pair, 16)) end)
local function nothing() return {} end
local dissector

Proto = nothing
ProtoField = setmetatable({}, { __index = function() return nothing end })
Field = { new = function() return function() return { value = "layout 1" } end end }
Dissector = { get = nothing }
DissectorTable = { get = function() return { add = nothing } end }
base, wtap_encaps = {}, {}
function register_postdissector(protocol) dissector = protocol.dissector end

local frame = setmetatable({ len = function() return #bytes end }, {
  __call = function(_, offset, size)
    return {
      le_uint = function() return (string.unpack("<I" .. size, bytes, offset + 1)) end,
      le_float = function() return (string.unpack(size == 4 and "<f" or "<d", bytes, offset + 1)) end,
    }
  end,
})
local tree, packet = {}, { cols = {} }
function tree:add(_, _, value)
  if value then print(value) end
  return self
end

dofile(arg[1])
dissector(frame, packet, tree)
print(packet.cols.info)
