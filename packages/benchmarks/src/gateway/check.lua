-- Counts the answers that are not the upstream's with the proxy's header added.
local threads = {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

function response(status, headers, body)
  local via = headers["X-Via"] or headers["x-via"]
  if status ~= 200 or via ~= "gateway" or body ~= '{"id":42,"name":"Teapot","price":1999}' then
    wrong = wrong + 1
  end
end

function done(summary)
  local errors = summary.errors
  local failures = errors.connect + errors.read + errors.write + errors.timeout
  for _, thread in ipairs(threads) do
    failures = failures + thread:get("wrong")
  end
  io.write(string.format('{"requests":%d,"microseconds":%d,"failures":%d}\n', summary.requests, summary.duration, failures))
end
