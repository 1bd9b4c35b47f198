-- Arguments: pairs of a path and a file. wrk sends them in turn, as a POST of the file, or as a GET
-- if the file is empty. The last line of output is the result as JSON.

function init(args)
  local requests = {}
  for i = 1, #args, 2 do
    local file = assert(io.open(args[i + 1], "rb"))
    local body = file:read("*a")
    file:close()
    wrk.path = args[i]
    wrk.method = #body > 0 and "POST" or "GET"
    wrk.body = #body > 0 and body or nil
    table.insert(requests, wrk.format())
  end

  -- Without a request(), wrk repeats the one request and makes no call into Lua.
  if #requests > 1 then
    local sent = 0
    function request()
      sent = sent + 1
      return requests[sent % #requests + 1]
    end
  end
end

function done(summary, latency)
  local errors = 0
  for _, count in pairs(summary.errors) do
    errors = errors + count
  end
  print(string.format(
    '{"microseconds": %.0f, "requests": %.0f, "errors": %.0f, "latency_microseconds": ' ..
    '{"50": %.0f, "90": %.0f, "99": %.0f, "100": %.0f}}',
    summary.duration, summary.requests, errors,
    latency:percentile(50), latency:percentile(90), latency:percentile(99), latency.max))
end
