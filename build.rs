//! Links the program at a fixed address on Linux. Otherwise the loader relocates some 200,000 pointers, nearly all of
//! them polars', at every start, which takes longer than most scripts do.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu"))
        && !std::env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"))
    {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
