#[naur::grammar(leaf = number)]
mod sums {
    rules! {
        sum ::= list1<number, "+">;
        number ::= ('0'..='9')+;
    }

    fn number(digits: Vec<&str>) -> usize {
        digits.len()
    }
}

fn main() {}
