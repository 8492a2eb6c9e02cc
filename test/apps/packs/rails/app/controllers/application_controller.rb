class ApplicationController < ActionController::Base
  def home
    authenticate_user!
    render inline: '<h1>Hello, alice</h1><%= button_to "Log out", destroy_user_session_path, method: :delete, id: "logout" %>'
  end
end
