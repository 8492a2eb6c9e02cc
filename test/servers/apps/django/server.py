import os

import django
from django.conf import settings

settings.configure(
    ALLOWED_HOSTS=["*"],
    ROOT_URLCONF=__name__,
    SECRET_KEY="test",
    MIDDLEWARE=["django.middleware.security.SecurityMiddleware", "django.middleware.common.CommonMiddleware"],
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
        "UNAUTHENTICATED_USER": None,
    },
)
django.setup()

from django.core.asgi import get_asgi_application
from django.core.servers.basehttp import run
from django.core.wsgi import get_wsgi_application
from django.http import HttpResponse
from django.urls import path
from rest_framework.decorators import api_view
from rest_framework.response import Response

# <snippet>


def login(response):
    response.set_cookie("access", "new", max_age=3600)
    # <call>
    return response


def naive(response):
    response.delete_cookie("access", domain="example.com")
    response.set_cookie("access", "new", max_age=3600, domain="api.example.com")
    return response


def read(request):
    return HttpResponse(request.COOKIES.get("access", ""))


urlpatterns = [
    path("login", lambda request: login(HttpResponse("ok"))),
    path("naive", lambda request: naive(HttpResponse("ok"))),
    path("read", read),
    path("drf/login", api_view()(lambda request: login(Response("ok")))),
    path("drf/naive", api_view()(lambda request: naive(Response("ok")))),
    path("drf/read", api_view()(read)),
]
asgi = get_asgi_application()

if __name__ == "__main__":
    run("127.0.0.1", int(os.environ["PORT"]), get_wsgi_application(), threading=True)
