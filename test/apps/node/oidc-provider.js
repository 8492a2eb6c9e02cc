// Its built-in login page takes any name and password.
import Provider from "oidc-provider";
import { address, secret, settings } from "./site.js";

const provider = new Provider(address, { cookies: { keys: [secret] }, ...settings });
provider.proxy = true;
provider.listen(process.env.PORT, "127.0.0.1");
