//! The folders match the architecture page, and depend on one another in one direction.

use std::fs;

use crate::support::{files, project};

#[test]
fn each_part_uses_only_those_above_it_in_the_table() {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| Under")).skip(2);
    let cells = rows.map_while(|row| row.split('|').nth(1));
    let parts: Vec<&str> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    let rank = |part: &str| parts.iter().position(|known| *known == part);

    let mut seen = vec![false; parts.len()];
    for path in files(&project("src"), "rs") {
        let top = path.strip_prefix(project("src")).unwrap().iter().next().unwrap().to_str().unwrap();
        if ["lib.rs", "main.rs"].contains(&top) {
            continue;
        }
        let own = rank(top.trim_end_matches(".rs")).unwrap_or_else(|| panic!("{top} is not in the table"));
        seen[own] = true;
        for rest in fs::read_to_string(&path).unwrap().split("crate::").skip(1) {
            let used = rest.split(|letter: char| !letter.is_alphabetic()).next().unwrap();
            assert!(rank(used).is_none_or(|used| used <= own), "{} uses {used}", path.display());
        }
    }
    assert!(seen.iter().all(|&seen| seen), "{parts:?} {seen:?}");
}
