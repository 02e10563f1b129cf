//! Compiles the runtime into one object file, optimised whatever the profile.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    let variable = |name| env::var_os(name).unwrap_or_else(|| panic!("cargo sets {name}"));
    let sources = PathBuf::from(variable("CARGO_MANIFEST_DIR")).join("../runtime/src");
    let out = PathBuf::from(variable("OUT_DIR"));
    println!("cargo::rerun-if-changed={}", sources.display());
    if variable("CARGO_CFG_TARGET_ARCH") != "x86_64" || variable("CARGO_CFG_TARGET_OS") != "linux" {
        // The compiler then refuses to generate code, and says why.
        std::fs::write(out.join("mlcc_runtime.o"), []).expect("the build directory is writable");
        return;
    }
    let options = ["opt-level=3", "panic=abort", "lto", "codegen-units=1", "relocation-model=static"];
    let status = Command::new(variable("RUSTC"))
        .current_dir(&sources)
        .args(["lib.rs", "--edition=2024", "--crate-name=mlcc_runtime", "--crate-type=staticlib"])
        // Only when it also links does rustc merge what the runtime needs of `core` into the object.
        .args(["--cfg=standalone", "--emit=obj,link", "--target"])
        .arg(variable("TARGET"))
        .args(options.map(|option| format!("-C{option}")))
        .arg("--out-dir")
        .arg(&out)
        .status()
        .expect("rustc starts");
    assert!(status.success(), "the runtime does not compile");
}
