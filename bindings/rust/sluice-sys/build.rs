fn main() {
    let found =
        pkg_config::Config::new().atleast_version(env!("CARGO_PKG_VERSION")).probe("sluice");
    if let Err(error) = found {
        eprintln!("{error}\nInstall Sluice, and add its lib/pkgconfig folder to PKG_CONFIG_PATH.");
        std::process::exit(1);
    }
}
