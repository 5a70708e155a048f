---Only tracing makes symbols, so other cases need not load what knows them.
---@param value any
---@return boolean
return function(value)
  local expression = package.loaded["graph.expression"]
  return expression ~= nil and expression.is_node(value)
end
