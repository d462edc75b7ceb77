//! Imports run one way: no files, and no folders, of any crate use each other in a circle.

use rstest::rstest;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::visit::{self, Visit};

type Module = Vec<String>;
type Graph = BTreeMap<Module, BTreeSet<Module>>;

/// The paths that one file names, from the crate's root.
struct Paths {
    module: Module,
    children: BTreeSet<String>,
    found: Vec<Module>,
}

impl Paths {
    fn note(&mut self, segments: &[String]) {
        let mut path = match segments[0].as_str() {
            "crate" => Vec::new(),
            "self" | "super" => self.module.clone(),
            first if self.children.contains(first) => self.module.clone(),
            _ => return,
        };
        for segment in segments {
            match segment.as_str() {
                "crate" | "self" => {}
                "super" => drop(path.pop()),
                _ => path.push(segment.clone()),
            }
        }
        self.found.push(path);
    }

    fn note_tree(&mut self, prefix: &[String], tree: &syn::UseTree) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            syn::UseTree::Path(path) => self.note_tree(&with(&path.ident), &path.tree),
            syn::UseTree::Group(group) => {
                group.items.iter().for_each(|tree| self.note_tree(prefix, tree))
            }
            syn::UseTree::Name(name) => self.note(&with(&name.ident)),
            syn::UseTree::Rename(name) => self.note(&with(&name.ident)),
            syn::UseTree::Glob(_) => self.note(prefix),
        }
    }
}

impl Visit<'_> for Paths {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.note_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.note(&Vec::from_iter(
                path.segments.iter().map(|segment| segment.ident.to_string()),
            ));
        }
        visit::visit_path(self, path);
    }

    /// `pub(in crate::a)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        // A unit test may use anything.
        if item.ident != "tests" {
            self.module.push(item.ident.to_string());
            visit::visit_item_mod(self, item);
            self.module.pop();
        }
    }
}

fn sources(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let is_root = ["mod", "lib"].contains(&name.as_str());
        let inner = module.iter().cloned().chain((!is_root).then_some(name)).collect();
        if path.is_dir() {
            sources(&path, &inner, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.insert(inner, std::fs::read_to_string(path).unwrap());
        }
    }
}

fn circle(graph: &Graph, path: &mut Vec<Module>, cleared: &mut BTreeSet<Module>) -> Option<String> {
    let last = path.last()?.clone();
    if let Some(start) = path[..path.len() - 1].iter().position(|module| *module == last) {
        return Some(Vec::from_iter(path[start..].iter().map(|it| it.join("::"))).join(" -> "));
    }
    if cleared.insert(last.clone()) {
        for next in graph.get(&last).into_iter().flatten() {
            path.push(next.clone());
            if let Some(found) = circle(graph, path, cleared) {
                return Some(found);
            }
            path.pop();
        }
    }
    None
}

fn circles(files: &BTreeMap<Module, String>) -> Vec<String> {
    let (mut between_files, mut between_siblings) = (Graph::new(), Graph::new());
    for (module, text) in files {
        let is_child =
            |other: &&Module| other.len() == module.len() + 1 && other.starts_with(module);
        let children = files.keys().filter(is_child).filter_map(|child| child.last().cloned());
        let mut paths =
            Paths { module: module.clone(), children: children.collect(), found: Vec::new() };
        paths.visit_file(&syn::parse_file(text).unwrap());
        for mut target in paths.found {
            while !target.is_empty() && !files.contains_key(&target) {
                target.pop();
            }
            if let Some(at) = module.iter().zip(&target).position(|(a, b)| a != b) {
                between_siblings
                    .entry(module[..=at].into())
                    .or_default()
                    .insert(target[..=at].into());
            }
            if target != *module {
                between_files.entry(module.clone()).or_default().insert(target);
            }
        }
    }
    let first = |graph: &Graph| {
        let mut cleared = BTreeSet::new();
        graph.keys().find_map(|start| circle(graph, &mut vec![start.clone()], &mut cleared))
    };
    [between_files, between_siblings].iter().filter_map(first).collect()
}

#[rstest]
fn no_modules_import_each_other(#[values("oracle", "suites", "reports", "runner")] name: &str) {
    let mut files = BTreeMap::new();
    sources(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src"),
        &Vec::new(),
        &mut files,
    );
    assert!(files.len() > 10);
    assert_eq!(circles(&files), [""; 0]);
}

#[rstest]
#[case::files(&[("a", "use crate::b::B;"), ("b", "fn f() { super::a::g() }")], "a -> b -> a")]
#[case::folders(&[("a x", "use crate::b::x;"), ("a y", ""), ("b x", ""), ("b y", "use crate::a::y::Y;")], "a -> b -> a")]
#[case::through_a_parent(&[("a", "pub use x::X;"), ("a x", "use super::Y;")], "a -> a::x -> a")]
fn a_circle_is_found(#[case] files: &[(&str, &str)], #[case] expected: &str) {
    let module = |name: &str| name.split(' ').map(str::to_owned).collect();
    let files = files.iter().map(|(name, text)| (module(name), text.to_string())).collect();
    assert_eq!(circles(&files)[0], expected);
}
