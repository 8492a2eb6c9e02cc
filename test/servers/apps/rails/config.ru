require "logger"
require "rails"
require "action_controller/railtie"

class Server < Rails::Application
  config.root = Dir.pwd
  config.eager_load = false
  config.hosts.clear
  config.logger = Logger.new($stderr)
  config.secret_key_base = "test"
end
Server.initialize!

class SessionsController < ActionController::Base
  # <snippet>

  def login
    cookies[:access] = "new"
    # <call>
    render plain: "ok"
  end

  def naive
    cookies.delete(:access, domain: "example.com")
    cookies[:access] = "new"
    render plain: "ok"
  end

  def read
    render plain: cookies[:access]
  end
end

Server.routes.draw { %w[login naive read].each { |action| get action, to: "sessions##{action}" } }
run Server
