//go:build servers

// Command go is the net/http application of the server tests.
package main

import (
	"fmt"
	"log"
	"net/http"
	"os"
)

// <snippet>

func main() {
	fresh := &http.Cookie{Name: "access", Value: "new", Path: "/"}
	http.HandleFunc("/login", func(w http.ResponseWriter, _ *http.Request) {
		// <call>
		http.SetCookie(w, fresh)
	})
	http.HandleFunc("/naive", func(w http.ResponseWriter, _ *http.Request) {
		http.SetCookie(w, &http.Cookie{Name: "access", Domain: "example.com", Path: "/", MaxAge: -1})
		http.SetCookie(w, fresh)
	})
	http.HandleFunc("/read", func(w http.ResponseWriter, r *http.Request) {
		if cookie, err := r.Cookie("access"); err == nil {
			fmt.Fprint(w, cookie.Value)
		}
	})
	log.Fatal(http.ListenAndServe("127.0.0.1:"+os.Getenv("PORT"), nil))
}
