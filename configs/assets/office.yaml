# Drawn by tools/make_office.py.
image: office.png
resolution: 0.08
origin: [-0.8, -0.8, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
