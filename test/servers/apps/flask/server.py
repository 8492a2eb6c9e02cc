from flask import Flask, make_response, request

app = Flask(__name__)

# <snippet>


@app.get("/login")
def login():
    response = make_response("ok")
    # <call>
    response.set_cookie("access", "new")
    return response


@app.get("/naive")
def naive():
    response = make_response("ok")
    response.delete_cookie("access", domain="example.com")
    response.set_cookie("access", "new")
    return response


@app.get("/read")
def read():
    return request.cookies["access"]
