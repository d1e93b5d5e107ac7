graph [
  label "three towns"
  node [ id 0 label "K&#246;ln" Longitude 6.96 Latitude 50.94 ]
  node [ id 1 label "Bonn" Longitude 7.1 Latitude 50.73 ]
  node [ id 2 label "Aachen" Longitude 6.08 Latitude 50.78 ]
  edge [ source 0 target 1 length 25.5 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 0 ]
]
