//! The ways in which one name or one exponent gets written.

const GREEK: [(&str, char); 32] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("iota", 'ι'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("pi", 'π'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("phi", 'φ'),
    ("chi", 'χ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Gamma", 'Γ'),
    ("Delta", 'Δ'),
    ("Theta", 'Θ'),
    ("Lambda", 'Λ'),
    ("Xi", 'Ξ'),
    ("Pi", 'Π'),
    ("Sigma", 'Σ'),
    ("Phi", 'Φ'),
    ("Psi", 'Ψ'),
    ("Omega", 'Ω'),
];

/// The Greek letter of this name.
pub fn greek(name: &str) -> Option<char> {
    let found = GREEK.iter().find(|letter| letter.0 == name);
    found.map(|letter| letter.1)
}

/// The usual form of a subscript digit, of a variant of a Greek letter, or of one of the italic
/// letters that are copied out of a PDF.
pub fn plain(letter: char) -> char {
    let from = |first: char, base: char| {
        char::from_u32(letter as u32 - first as u32 + base as u32).unwrap_or(letter)
    };
    match letter {
        '₀'..='₉' => from('₀', '0'),
        '𝐴'..='𝑍' => from('𝐴', 'A'),
        '𝑎'..='𝑧' => from('𝑎', 'a'),
        '𝛼'..='𝜔' => from('𝛼', 'α'),
        'ℎ' => 'h',
        'µ' => 'μ',
        'ϕ' | '𝜙' => 'φ',
        'ϵ' | '𝜖' => 'ε',
        'ϑ' => 'θ',
        _ => letter,
    }
}

/// What `x_1`, `x1` and `x₁` have in common, or `alpha` and `α`.
pub fn essence(name: &str) -> String {
    let name: String = name.chars().map(plain).collect();
    let stem = name
        .find(|c: char| !c.is_alphabetic())
        .unwrap_or(name.len());
    let start = greek(&name[..stem]).map_or(name[..stem].into(), String::from);
    start + &name[stem..].replace('_', "")
}

/// What a raised character stands for.
pub fn lowered(raised: char) -> Option<char> {
    let mut pairs = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().zip("0123456789+-".chars());
    pairs.find(|pair| pair.0 == raised).map(|pair| pair.1)
}

/// The letter under a dot.
pub fn undotted(dotted: char) -> Option<char> {
    let mut pairs = "ȧḃċḋėḟġḣṁṅȯṗṙṡṫẇẋẏżȦḂĊḊĖḞĠḢİṀṄȮṖṘṠṪẆẊẎŻ"
        .chars()
        .zip("abcdefghmnoprstwxyzABCDEFGHIMNOPRSTWXYZ".chars());
    pairs.find(|pair| pair.0 == dotted).map(|pair| pair.1)
}
