let () = print_int Vault.secret
