package apps

// All that would reach another host is off. The check of Host allows only localhost, so a proxy needs it skipped.
const syncthingSettings = `<configuration version="51">
	<gui enabled="true" tls="false"><insecureSkipHostcheck>true</insecureSkipHostcheck></gui>
	<options>
		<listenAddress>tcp://127.0.0.1:0</listenAddress>
		<globalAnnounceEnabled>false</globalAnnounceEnabled>
		<localAnnounceEnabled>false</localAnnounceEnabled>
		<relaysEnabled>false</relaysEnabled>
		<natEnabled>false</natEnabled>
		<stunKeepaliveStartS>0</stunKeepaliveStartS>
		<urAccepted>-1</urAccepted>
		<crashReportingEnabled>false</crashReportingEnabled>
		<autoUpgradeIntervalH>0</autoUpgradeIntervalH>
		<setLowPriority>false</setLowPriority>
	</options>
</configuration>`

func init() {
	register(App{
		Name: "syncthing", Traits: []Trait{SinglePage, OneAddress},
		Start: func(s *Site) {
			folder := s.Folder()
			// STMONITORED keeps it to one process.
			env := []string{"PROGRAM=" + s.Installed("syncthing/bin/syncthing"), "HOME=" + folder, "STHOMEDIR=" + folder, "STMONITORED=yes", "PASSWORD=" + Password}
			s.Write(folder, "config.xml", syncthingSettings)
			s.Run(folder, `"$PROGRAM" generate --no-port-probing --gui-user `+Name+` --gui-password "$PASSWORD"`, env...)
			s.Serve(s.Address, folder, `"$PROGRAM" serve --no-browser --no-upgrade --no-port-probing --gui-address 127.0.0.1:$PORT`, env...)
		},
		Private: "/",
		IsIn:    Says("This Device"),
		LogOut:  Clicks(`li:has([ng-click="logout()"]) > .dropdown-toggle`, `[ng-click="logout()"]`),
	})
}
