from fastapi import FastAPI, Request, Response

app = FastAPI()

# <snippet>


@app.get("/login")
def login(response: Response):
    # <call>
    response.set_cookie("access", "new")


@app.get("/naive")
def naive(response: Response):
    response.delete_cookie("access", domain="example.com")
    response.set_cookie("access", "new")


@app.get("/read")
def read(request: Request):
    return Response(request.cookies["access"])
