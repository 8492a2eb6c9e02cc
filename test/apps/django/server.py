"""Django's admin, with a database in the current folder."""

import json
import os

import django
from django.conf import settings
from django.core.management import call_command

settings.configure(
    SECRET_KEY=os.environ["SECRET"],
    ALLOWED_HOSTS=[".example.com", "127.0.0.1"],
    ROOT_URLCONF=__name__,
    STATIC_URL="/static/",
    SECURE_PROXY_SSL_HEADER=("HTTP_X_FORWARDED_PROTO", "https"),
    USE_X_FORWARDED_PORT=True,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "db.sqlite3"}},
    INSTALLED_APPS=[f"django.contrib.{app}" for app in ("admin", "auth", "contenttypes", "sessions", "messages", "staticfiles")],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
    ],
    TEMPLATES=[{
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {"context_processors": [
            "django.template.context_processors.request",
            "django.contrib.auth.context_processors.auth",
            "django.contrib.messages.context_processors.messages",
        ]},
    }],
    **json.loads(os.environ["SETTINGS"]),
)
django.setup()

# These cannot be imported before the setup.
from django.contrib import admin
from django.contrib.auth.models import User
from django.urls import path

urlpatterns = [path("admin/", admin.site.urls)]

call_command("migrate", verbosity=0)
User.objects.create_superuser("alice", password="correct horse")
call_command("runserver", "127.0.0.1:" + os.environ["PORT"], use_reloader=False, insecure_serving=True)
