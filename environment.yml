# All that `./dev` needs to build and test Vernier, from conda-forge and without root.
# docs/installing.md has the command.
name: vernier
channels:
  - conda-forge
dependencies:
  # Tools
  - gcc_linux-64
  - gxx_linux-64
  - cmake
  - ninja
  - ccache
  - pkg-config
  - git
  # The framework
  - libboost-devel
  - tomlplusplus
  - fmt
  - cli11
  - nlohmann_json
  - yaml-cpp
  - icu
  - libzip
  - cairo
  - expat
  - freetype
  - xorg-xorgproto
  - three.js
  - libpng
  - zlib
  - tinyxml2
  - libhwy
  # Arms
  - eigen
  - fcl
  - urdfdom
  - octomap
  - liblzf
  - ompl
  # Rasters
  - libgdal-core
  - libtiff
  - libseccomp
  # Python
  - python
  - numpy
  - pybind11
  # Tests
  - catch2
  - gdal
  - pytest
  - pip
  - setuptools
  - wheel
  - pyyaml
  - jsonschema
  - parallel
  - xz
