# vernier_embed(TARGET NAME=FILE...): builds the files into the target, for text/assets.hpp to find.
function(vernier_embed target)
  set(entries "")
  foreach(pair IN LISTS ARGN)
    string(REGEX MATCH "^([^=]+)=(.+)$" matched ${pair})
    set(name ${CMAKE_MATCH_1})
    set(file ${CMAKE_MATCH_2})
    file(READ ${file} content)
    string(APPEND entries "    {\"${name}\", R\"embedded(${content})embedded\"sv},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endforeach()

  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
  file(WRITE ${source}.new "#include \"text/assets.hpp\"
std::span<const vernier::text::Asset> vernier::text::assets() {
  using namespace std::string_view_literals;
  static constexpr Asset assets[] = {\n${entries}  };
  return assets;
}
")
  file(COPY_FILE ${source}.new ${source} ONLY_IF_DIFFERENT)
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -w SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Sets VARIABLE to NAME=FILE for each file under a folder that matches, named from that folder.
function(vernier_name_files variable folder pattern)
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/${pattern})
  list(TRANSFORM names REPLACE ".+" "\\0=${folder}/\\0")
  set(${variable} ${names} PARENT_SCOPE)
endfunction()
