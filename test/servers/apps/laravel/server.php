<?php
// A whole Laravel application in one file: its kernel, its router, and the middleware that sends queued cookies.
require "/usr/share/php/Illuminate/autoload.php";

use Illuminate\Support\Facades\Cookie;

// <snippet>

class Kernel extends Illuminate\Foundation\Http\Kernel
{
    protected $bootstrappers = [Illuminate\Foundation\Bootstrap\BootProviders::class];
    protected $middleware = [Illuminate\Cookie\Middleware\AddQueuedCookiesToResponse::class];

    // There are no views to render an error with, so it goes to the log.
    protected function reportException(Throwable $e)
    {
        throw $e;
    }
}

$app = new Illuminate\Foundation\Application(__DIR__);
Cookie::setFacadeApplication($app);
$app->instance("config", new Illuminate\Config\Repository(["session" => ["path" => "/", "domain" => null, "secure" => false]]));
$app->register(Illuminate\Cookie\CookieServiceProvider::class);

$app["router"]->get("/login", function () {
    // <call>
    Cookie::queue("access", "new");
});
$app["router"]->get("/naive", function () {
    Cookie::queue(Cookie::forget("access", "/", "example.com"));
    Cookie::queue("access", "new");
});
$app["router"]->get("/read", fn () => Cookie::get("access"));

$app->make(Kernel::class)->handle(Illuminate\Http\Request::capture())->send();
