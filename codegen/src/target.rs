//! The processor that code is generated for, and Cranelift's settings.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{Architecture, OperatingSystem, Triple};

use crate::{Error, Options, TargetCpu};

/// For each feature that generated code can use, its word and bits in the descriptor's `cpu_features`.
const FEATURES: [(&str, usize, u64); 11] = [
    ("has_sse3", 0, 1),
    ("has_ssse3", 0, 1 << 9),
    ("has_fma", 0, 1 << 12),
    ("has_sse41", 0, 1 << 19),
    ("has_sse42", 0, 1 << 20),
    ("has_popcnt", 0, 1 << 23),
    ("has_avx", 0, 1 << 28 | 1 << 27),
    ("has_bmi1", 1, 1 << 3),
    ("has_avx2", 1, 1 << 5),
    ("has_bmi2", 1, 1 << 8),
    ("has_lzcnt", 2, 1 << 5),
];

pub struct Target {
    pub isa: OwnedTargetIsa,
}

impl Target {
    pub fn new(options: &Options) -> Result<Target, Error> {
        let host = Triple::host();
        if host.architecture != Architecture::X86_64 || host.operating_system != OperatingSystem::Linux {
            return Err(Error(format!(
                "native code for {host} is not supported: mlcc builds for x86-64 Linux, and `mlcc interp` runs anywhere"
            )));
        }
        let mut builder = isa::lookup(host).map_err(Error::internal)?;
        match options.target_cpu {
            TargetCpu::Native => {
                cranelift_native::infer_native_flags(&mut builder).map_err(Error::internal)?
            }
            TargetCpu::Baseline => {}
            TargetCpu::V2 => builder.enable("x86-64-v2").map_err(Error::internal)?,
            TargetCpu::V3 => builder.enable("x86-64-v3").map_err(Error::internal)?,
        }
        // Scalar code gains nothing from AVX-512, and tools such as valgrind lack it.
        for feature in ["f", "dq", "vl", "vbmi", "bitalg", "vnni"] {
            builder.set(&format!("has_avx512{feature}"), "false").map_err(Error::internal)?;
        }
        let mut flags = settings::builder();
        for (name, value) in [
            // The IR is already optimised, and polishing relies on constants staying where they were put.
            ("opt_level", "none"),
            ("enable_verifier", if options.verify { "true" } else { "false" }),
            ("unwind_info", if options.debug_info { "true" } else { "false" }),
            ("enable_pinned_reg", "true"),
            ("preserve_frame_pointers", "true"),
            ("use_colocated_libcalls", "true"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            ("probestack_size_log2", "16"),
        ] {
            flags.set(name, value).map_err(Error::internal)?;
        }
        Ok(Target { isa: builder.finish(settings::Flags::new(flags)).map_err(Error::internal)? })
    }

    /// What the start-up check asks of CPUID.
    pub fn cpu_features(&self) -> [u64; 3] {
        let mut words = [0; 3];
        for flag in self.isa.isa_flags().iter().filter(|flag| flag.as_bool() == Some(true)) {
            if let Some(&(_, word, bits)) = FEATURES.iter().find(|feature| feature.0 == flag.name) {
                words[word] |= bits;
            }
        }
        words
    }
}
