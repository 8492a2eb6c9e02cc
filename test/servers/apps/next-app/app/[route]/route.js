import { cookies } from "next/headers";
import { NextResponse } from "next/server";

// <snippet>

export async function GET(request, { params }) {
  const { route } = await params;
  if (route === "read") return new Response((await cookies()).get("access").value);
  const response = new NextResponse("ok");
  if (route === "naive") response.cookies.delete({ name: "access", domain: "example.com" });
  (route === "next-headers" ? await cookies() : response.cookies).set("access", "new");
  if (route !== "naive") {
    // <call>
  }
  return response;
}
