-- Uses only what Neovim 0.7 has, which is Debian 12's.

local function run()
  vim.cmd("edit loud.py")
  local buffer = vim.api.nvim_get_current_buf()
  local client = vim.lsp.start_client({
    name = "eider",
    cmd = { vim.env.NODE, vim.env.EIDER, "server", "--stdio" },
    root_dir = vim.fn.getcwd(),
  })
  vim.lsp.buf_attach_client(buffer, client)

  local function wait_for_diagnostics(count)
    local arrived = vim.wait(60000, function() return #vim.diagnostic.get(buffer) == count end, 20)
    assert(arrived, "expected " .. count .. " diagnostics: " .. vim.inspect(vim.diagnostic.get(buffer)))
  end
  local function expect_answer(method, line, character, wanted)
    local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, position = { line = line, character = character } }
    local answer = vim.inspect(vim.lsp.buf_request_sync(buffer, "textDocument/" .. method, params, 60000))
    assert(answer:find(wanted, 1, true), method .. " lacks " .. wanted .. ": " .. answer)
  end

  wait_for_diagnostics(1)
  assert(vim.diagnostic.get(buffer)[1].lnum == 5, "the diagnostic is on the wrong line")
  expect_answer("hover", 5, 16, "def shout(word: str) -> str")
  vim.api.nvim_buf_set_lines(buffer, 5, 6, true, { 'volume: str = shout("hey")' })
  wait_for_diagnostics(0)
  vim.api.nvim_buf_set_lines(buffer, 6, 6, true, { "volume." })
  expect_answer("completion", 6, 7, "casefold")
end

local ok, failure = pcall(run)
if not ok then io.stderr:write(failure, "\n") end
vim.cmd(ok and "qall!" or "cquit")
