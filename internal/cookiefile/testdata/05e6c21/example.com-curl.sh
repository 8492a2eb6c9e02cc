curl --globoff --header 'Cookie: access=own; access=wide; note="it'\''s 한=1"; embed=1' 'https://api.example.com/v1'
