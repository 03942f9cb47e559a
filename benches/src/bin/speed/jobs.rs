//! The tables that this build has. Each is behind a Cargo feature.

use crate::options::Options;
use crate::race::Job;
use crate::report::Layout;

pub struct Table {
    pub layout: Layout,
    pub jobs: Vec<Job>,
}

/// The jobs that the options ask for. A table gives a column to every runner of its jobs.
pub fn selected(options: &Options) -> Result<Vec<Table>, String> {
    let mut tables: Vec<Table> = vec![
        #[cfg(feature = "libraries")]
        crate::libraries::table(options)?,
        #[cfg(feature = "small-formats")]
        crate::small_formats::table(options),
        #[cfg(feature = "languages")]
        crate::languages::lua::table(options)?,
        #[cfg(feature = "languages")]
        crate::languages::python::table(options)?,
        #[cfg(feature = "languages")]
        crate::languages::toml::table(options),
        #[cfg(feature = "feature-costs")]
        crate::feature_costs::table(options)?,
        #[cfg(feature = "trees")]
        crate::trees::table(options)?,
        #[cfg(feature = "libraries")]
        crate::growth::table(options),
    ];
    tables.retain(|table| !table.jobs.is_empty());
    Ok(tables)
}
