macro_rules! parser {
    ($name:ident, $file:literal $(, $option:ident = $value:tt)*) => {
        #[naur::grammar(file = $file $(, $option = $value)*)]
        pub mod $name {
            fn add(a: f64, b: f64) -> f64 {
                a + b
            }

            fn subtract(a: f64, b: f64) -> f64 {
                a - b
            }

            fn multiply(a: f64, b: f64) -> f64 {
                a * b
            }

            fn divide(a: f64, b: f64) -> f64 {
                a / b
            }

            fn negate(a: f64) -> f64 {
                -a
            }

            #[allow(dead_code)]
            fn ratio(_: &str, a: &str, b: &str) -> Result<f64, std::num::ParseFloatError> {
                Ok(number(a)? / number(b)?)
            }

            fn number(text: &str) -> Result<f64, std::num::ParseFloatError> {
                text.parse()
            }
        }
    };
}

parser!(code, "grammars/arithmetic.naur");
parser!(lr, "grammars/arithmetic.naur", engine = "lr");
parser!(tables, "grammars/arithmetic.naur", style = "tables");
parser!(glr, "grammars/arithmetic.naur", engine = "glr");
// A second token of lookahead would settle the conflict.
parser!(forking, "grammars/arithmetic_forking.naur", engine = "glr", max_k = 1);
