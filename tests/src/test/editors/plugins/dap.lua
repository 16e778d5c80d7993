-- Stands in for nvim-dap, which no distribution that CI uses has. It takes the same settings, sends its
-- requests in the same order, and ends the adapter in the same way.
local uv = vim.loop
local M = { adapters = {}, configurations = {} }

local function expanded(configuration)
  local variables = { file = vim.fn.expand('%:p'), workspaceFolder = vim.fn.getcwd() }
  return vim.tbl_map(function(value)
    return type(value) == 'string' and (value:gsub('%${(%w+)}', variables)) or value
  end, configuration)
end

local function connect(adapter)
  local link = { messages = {}, stdin = uv.new_pipe(), seq = 0 }
  local stdout, unread = uv.new_pipe(), ''
  local options = { args = adapter.args, stdio = { link.stdin, stdout, 2 }, detached = true }
  link.process = assert(uv.spawn(adapter.command, options, function(code, signal) link.exit = { code, signal } end))
  stdout:read_start(function(_, chunk)
    unread = unread .. (chunk or '')
    while true do
      local length, start = unread:match('^Content%-Length: (%d+)\r\n\r\n()')
      if not length or #unread < start + length - 1 then return end
      table.insert(link.messages, vim.json.decode(unread:sub(start, start + length - 1)))
      unread = unread:sub(start + length)
    end
  end)
  return link
end

local function await(link, key, value)
  local found
  assert(vim.wait(100000, function()
    found = vim.tbl_filter(function(message) return message[key] == value end, link.messages)[1]
    return found ~= nil
  end, 10), 'no message has ' .. key .. ' ' .. value)
  assert(found.success ~= false, found.message)
  return found.body
end

local function ask(link, command, arguments)
  link.seq = link.seq + 1
  local json = vim.json.encode({ seq = link.seq, type = 'request', command = command, arguments = arguments })
  link.stdin:write(('Content-Length: %d\r\n\r\n%s'):format(#json, json))
  return await(link, 'request_seq', link.seq)
end

-- Debugs the current buffer with the first configuration of its type, to a breakpoint and then to the end.
function M.debug(line, expression, typed)
  local configuration = expanded(M.configurations[vim.bo.filetype][1])
  local link = connect(M.adapters[configuration.type])
  local can = ask(link, 'initialize', {
    clientID = 'neovim', adapterID = 'nvim-dap', pathFormat = 'path', linesStartAt1 = true, columnsStartAt1 = true,
    supportsVariableType = true, supportsRunInTerminalRequest = true,
  })
  ask(link, configuration.request, configuration)
  await(link, 'event', 'initialized')
  ask(link, 'setBreakpoints', { source = { path = vim.fn.expand('%:p') }, breakpoints = { { line = line } }, lines = { line } })
  local ticked = vim.tbl_filter(function(each) return each.default end, can.exceptionBreakpointFilters)
  ask(link, 'setExceptionBreakpoints', { filters = vim.tbl_map(function(each) return each.filter end, ticked) })
  ask(link, 'configurationDone')

  local thread = { threadId = await(link, 'event', 'stopped').threadId }
  local frame = ask(link, 'stackTrace', thread).stackFrames[1]
  local value = ask(link, 'evaluate', { expression = expression, context = 'repl', frameId = frame.id }).result
  local item = ask(link, 'completions', { text = typed, column = #typed + 1, frameId = frame.id }).targets[1]
  ask(link, 'continue', thread)
  await(link, 'event', 'terminated')

  link.stdin:close(function() link.process:kill('sigint') end)
  assert(vim.wait(100000, function() return link.exit ~= nil end, 10), 'the adapter did not exit')
  return {
    line = frame.line, value = value, completed = typed:sub(1, item.start) .. item.label,
    exit = link.exit, messages = link.messages,
  }
end

return M
