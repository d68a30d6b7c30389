add_custom_target(vernier_plugins)
vernier_add_folders(lib/*/*)
vernier_add_folders(*/*)
