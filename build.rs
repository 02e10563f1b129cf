//! Lists the files of `stdlib/` for `src/library.rs` to embed.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=stdlib");
    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("stdlib");
    let mut stems = BTreeSet::new();
    for entry in fs::read_dir(&folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        stems.extend(name.strip_suffix(".ml").or(name.strip_suffix(".mli")).map(str::to_owned));
    }
    let embed = |file: String| match folder.join(&file).exists() {
        true => format!("Some(include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/stdlib/{file}\")))"),
        false => "None".to_owned(),
    };
    let mut table = String::from("&[\n");
    for stem in stems {
        let name = stem[..1].to_uppercase() + &stem[1..];
        let (interface, implementation) = (embed(format!("{stem}.mli")), embed(format!("{stem}.ml")));
        let fields = format!(
            "name: {name:?}, stem: {stem:?}, interface: {interface}, implementation: {implementation}"
        );
        writeln!(table, "LibraryUnit {{ {fields} }},")?;
    }
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("library.rs"), table + "]")?;
    Ok(())
}
