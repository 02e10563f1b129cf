//! An installed or unpacked `mlcc` needs nothing but `cc`.

mod support;

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use support::{MLCC, Sandbox, command, finish, repository};

fn builds_an_example_in_an_empty_folder(mlcc: &Path) {
    let empty = Sandbox::new(&[("hello.ml", include_str!("../examples/hello.ml"))]);
    finish(command(mlcc, empty.root()).args(["build", "hello.ml"])).success();
    assert_eq!(empty.execute("hello").success(), "Hello, world!\n");
}

#[test]
fn the_release_archive_holds_a_working_compiler_and_its_documents() {
    let sandbox = Sandbox::new(&[]);
    let script = repository().join("scripts/release-archive");
    let archive = finish(command(script, sandbox.root()).arg("out").env("MLCC", MLCC)).success();
    finish(command("tar", sandbox.root()).args(["--strip-components=1", "-xzf", archive.trim()])).success();
    builds_an_example_in_an_empty_folder(&sandbox.path("bin/mlcc"));
    for (file, holds) in [
        ("share/man/man1/mlcc.1", "target\\-cpu"),
        ("share/zsh/site-functions/_mlcc", "--target-cpu"),
        ("share/fish/vendor_completions.d/mlcc.fish", "target-cpu"),
        ("share/doc/mlcc/LICENSE", "MIT License"),
    ] {
        assert!(String::from_utf8_lossy(&sandbox.read(file)).contains(holds), "{file}");
    }
    let complete = ". share/bash-completion/completions/mlcc; COMP_WORDS=(mlcc bu); COMP_CWORD=1; _mlcc mlcc bu mlcc; echo $COMPREPLY";
    assert_eq!(finish(command("bash", sandbox.root()).args(["-c", complete])).success(), "build\n");
}

#[test]
#[ignore = "builds the whole compiler again, from the last commit"]
fn a_binary_installed_from_git_works_once_its_checkout_is_gone() {
    let (building, prefix) = (Sandbox::new(&[]), Sandbox::new(&[]));
    // A home of its own keeps the checkout out of the user's, and shares the downloaded crates.
    let home = std::env::var_os("CARGO_HOME")
        .map(PathBuf::from)
        .or(std::env::home_dir().map(|home| home.join(".cargo")))
        .unwrap();
    fs::create_dir(building.path("home")).unwrap();
    for shared in ["registry", "config.toml", "config"].into_iter().filter(|name| home.join(name).exists()) {
        symlink(home.join(shared), building.path("home").join(shared)).unwrap();
    }
    let mut install = command(env!("CARGO"), building.root());
    install.args([
        "install",
        "--locked",
        "--debug",
        "--git",
        &format!("file://{}", repository().display()),
        "mlcc",
    ]);
    install
        .arg("--root")
        .arg(prefix.root())
        .env("CARGO_HOME", building.path("home"))
        .env("CARGO_TARGET_DIR", building.path("target"));
    assert!(install.status().unwrap().success());
    drop(building);
    builds_an_example_in_an_empty_folder(&prefix.path("bin/mlcc"));
}
