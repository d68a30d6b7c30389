vernier_add_folders(lib/*/*)
vernier_add_folders(*/*)
