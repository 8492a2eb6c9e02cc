# <snippet>

run(lambda do |env|
  request = Rack::Request.new(env)
  response = Rack::Response.new([], 200, { "Content-Type" => "text/plain" })
  case request.path
  when "/login"
    response.set_cookie("access", value: "new", path: "/")
    # <call>
  when "/naive"
    response.delete_cookie("access", domain: "example.com", path: "/")
    response.set_cookie("access", value: "new", path: "/")
  when "/read"
    response.write(request.cookies["access"])
  end
  response.finish
end)
