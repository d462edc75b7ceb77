//! Says what is wrong in a finding.
