package apps

func init() {
	register(App{
		Name: "fossil", Sealed: true,
		Start: func(s *Site) {
			folder := s.Folder()
			env := []string{"FOSSIL=" + s.Installed("fossil/usr/bin/fossil"), "FOSSIL_HOME=" + folder, "USER=" + Name, "PASSWORD=" + Password}
			for _, step := range []string{
				`init --admin-user $USER --project-name Notes repo`,
				`user password $USER "$PASSWORD" -R repo`,
				`user capabilities nobody "" -R repo`,
				`user capabilities anonymous "" -R repo`,
				// This worker would outlive the server.
				`settings backoffice-disable 1 -R repo`,
			} {
				s.Run(folder, `"$FOSSIL" `+step, env...)
			}
			s.Serve(s.Address, folder, `"$FOSSIL" server --localhost --port $PORT --nojail --baseurl $ADDRESS repo`, env...)
		},
		Private: "/timeline",
		IsIn:    `document.querySelector(".status")?.innerText.includes("` + Name + `")`,
		Browse:  Clicks(`.mainmenu a[href$="/wiki"]`, `.mainmenu a[href$="/timeline"]`),
		LogOut:  Clicks(".status a", "[name=out]"),
	})
}
