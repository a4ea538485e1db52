//! Every example in the docs does what the docs say.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use andor::Format;

use crate::support::{Folder, files, net, project, written};

fn pages() -> Vec<PathBuf> {
    [
        vec![project("README.md"), project("CONTRIBUTING.md"), project("npm/README.md")],
        files(&project("docs"), "md"),
        files(&project("editors"), "md"),
    ]
    .concat()
}

/// Each fenced block of `page`, as its info string and its text.
fn fenced(page: &str) -> Vec<(&str, &str)> {
    page.split("\n```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap_or((block, "")))
        .collect()
}

#[test]
fn examples_compile_or_give_the_code_that_they_name() {
    // An example may import what is in `examples/`.
    let folder = Folder::new();
    for path in files(&project("examples"), "andor") {
        folder.write(path.strip_prefix(project("examples")).unwrap(), fs::read(&path).unwrap());
    }
    let (mut checked, mut wrong) = (0, Vec::new());
    for page in pages() {
        for (info, source) in fenced(&fs::read_to_string(&page).unwrap()) {
            let mut words = info.split(' ').next().unwrap().trim().split(',');
            if words.next() != Some("andor") {
                continue;
            }
            folder.write("example.andor", source);
            let compilation = andor::compile_file(folder.path("example.andor")).unwrap();
            let codes: BTreeSet<_> = compilation.diagnostics().iter().map(|found| found.code()).collect();
            if codes != words.collect() {
                wrong.push(format!("{}: ```{info} gives {codes:?}\n{source}\n", page.display()));
            }
            checked += 1;
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(checked > 90);
}

#[test]
fn messages_say_state_and_step_as_the_tutorial_does() {
    let page = fs::read_to_string(project("docs/diagnostics.md")).unwrap();
    let wrong = fenced(&page).into_iter().filter(|(info, _)| info.starts_with("andor,"));
    let found: Vec<_> = wrong.flat_map(|(_, source)| andor::compile(source).diagnostics().to_vec()).collect();
    assert!(found.len() > 30);
    for diagnostic in found {
        let text = diagnostic.render(false).replace(diagnostic.code(), "");
        let mut words =
            text.split(|letter: char| !letter.is_alphabetic()).map(|word| word.trim_end_matches('s'));
        assert!(!words.any(|word| ["place", "transition", "token"].contains(&word)), "{text}");
    }
}

#[test]
fn every_code_is_explained_with_a_wrong_and_a_right_example() {
    let folder = Folder::new();
    let list = folder.run("explain").output();
    let codes: Vec<_> = list.lines().map(|line| line.split(' ').next_back().unwrap()).collect();
    for code in &codes {
        let explanation = folder.run(&format!("explain {code}")).output();
        assert!(explanation.contains("\nWrong") && explanation.contains("\nRight"), "{explanation}");
    }
    let page = fs::read_to_string(project("docs/diagnostics.md")).unwrap();
    assert_eq!(page.lines().filter_map(|line| line.strip_prefix("## ")).collect::<Vec<_>>(), codes);
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            let exists = link.contains("://") || page.with_file_name(link).exists();
            assert!(exists, "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_readme_opens_with_an_example_file() {
    let readme = fs::read_to_string(project("README.md")).unwrap();
    let example = fs::read_to_string(project("examples/webshop.andor")).unwrap();
    assert_eq!(fenced(&readme)[0].1.trim(), example.trim());
}

#[test]
fn the_docs_show_what_andor_gives_today() {
    let read = |path: &str| fs::read_to_string(project(path)).unwrap().replace("\r\n", "\n");
    for name in ["loan", "repair", "webshop"] {
        let (source, picture) = (format!("examples/{name}.andor"), format!("docs/images/{name}.svg"));
        assert!(read(&picture) == written(&net(&read(&source)), Format::Svg), "build {source} to {picture}");
    }

    let tutorial = read("docs/tutorial.md");
    let (_, source) = fenced(&tutorial).into_iter().find(|(info, _)| *info == "andor,unsound-flow").unwrap();
    let run = Folder::with("order.andor", source).run("check order.andor");
    let message = run.stderr.split("\n\n").next().unwrap();
    assert!(message.starts_with("error") && read("README.md").contains(message), "{message}");
}

#[test]
fn example_files_have_no_warnings() {
    let examples = files(&project("examples"), "andor");
    assert!(examples.len() >= 12);
    for path in examples {
        let compilation = andor::compile_file(&path).unwrap();
        assert!(compilation.diagnostics().is_empty(), "{}", compilation.diagnostics()[0]);
    }
}
