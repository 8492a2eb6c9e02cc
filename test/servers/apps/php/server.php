<?php
// <snippet>

switch ($_SERVER["REQUEST_URI"]) {
    case "/login":
        // <call>
        setcookie("access", "new", ["path" => "/"]);
        break;
    case "/naive":
        setcookie("access", "", ["path" => "/", "domain" => "example.com"]);
        setcookie("access", "new", ["path" => "/"]);
        break;
    case "/read":
        echo $_COOKIE["access"];
}
