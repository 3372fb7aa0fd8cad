package vtl

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// maxDigits bounds big numbers, whose arithmetic grows faster than their size.
const maxDigits = 10_000

func isWhole(v value) bool {
	switch v.(type) {
	case integer, long, bigInt:
		return true
	}
	return false
}

func isNumber(v value) bool {
	switch v.(type) {
	case double, decimal:
		return true
	}
	return isWhole(v)
}

// toLong is Java's longValue.
func toLong(v value) int64 {
	switch v := v.(type) {
	case integer:
		return int64(v)
	case long:
		return int64(v)
	case bigInt:
		return int64(new(big.Int).And(v.Int, new(big.Int).SetUint64(math.MaxUint64)).Uint64())
	}
	switch f := toDouble(v); {
	case math.IsNaN(f):
		return 0
	case f >= math.MaxInt64:
		return math.MaxInt64
	default:
		return int64(max(f, math.MinInt64))
	}
}

func toDouble(v value) float64 {
	switch v := v.(type) {
	case double:
		return float64(v)
	case bigInt:
		f, _ := new(big.Float).SetInt(v.Int).Float64()
		return f
	case decimal:
		f, _ := strconv.ParseFloat(v.String(), 64)
		return f
	}
	return float64(toLong(v))
}

func toBig(v value) *big.Int {
	if b, isBig := v.(bigInt); isBig {
		return b.Int
	}
	return big.NewInt(toLong(v))
}

// parseLiteral gives a whole number the narrowest type that holds it.
func (m *machine) parseLiteral(text string, whole bool) value {
	if !whole {
		f, _ := strconv.ParseFloat(text, 64) // too large a one is infinite, as in Java
		return double(f)
	}
	n, err := strconv.ParseInt(text, 10, 64)
	switch {
	case err != nil:
		m.checkDigits(len(text))
		b, _ := new(big.Int).SetString(text, 10)
		return bigInt{b}
	case int64(int32(n)) == n:
		return integer(n)
	}
	return long(n)
}

func (m *machine) checkDigits(count int) {
	if count > maxDigits {
		m.fail("a number has more than the limit of %d digits", maxDigits)
	}
	m.spend(count / 4)
}

func formatDouble(f float64) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 0):
		return map[bool]string{true: "-"}[f < 0] + "Infinity"
	case size == 0 || size >= 1e-3 && size < 1e7:
		return withFraction(strconv.FormatFloat(f, 'f', -1, 64))
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return withFraction(mantissa) + "E" + strconv.Itoa(power)
}

func withFraction(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}

// needsDecimal reports whether Velocity computes with BigDecimal.
func needsDecimal(a, b value) bool {
	kinds := a.class() + b.class()
	return strings.Contains(kinds, "BigDecimal") || strings.Contains(kinds, "BigInteger") && strings.Contains(kinds, "Double")
}

func (m *machine) compare(a, b value) int {
	switch {
	case needsDecimal(a, b):
		x, y, _ := m.align(m.toDecimal(a), m.toDecimal(b))
		return x.Cmp(y)
	case isWhole(a) && isWhole(b):
		return toBig(a).Cmp(toBig(b))
	case math.IsNaN(toDouble(a) - toDouble(b)):
		return 0
	}
	return cmp.Compare(toDouble(a), toDouble(b))
}

// calculate does arithmetic, and gives nil where Velocity logs a fault and goes on.
func (m *machine) calculate(operator string, a, b value) value {
	_, leftText := a.(str)
	_, rightText := b.(str)
	switch {
	case operator == "+" && (leftText || rightText):
		left, right := m.text(orEmpty(a)), m.text(orEmpty(b))
		m.allot(len(left) + len(right))
		return str(left + right)
	case !isNumber(a) || !isNumber(b), (operator == "/" || operator == "%") && toDouble(b) == 0:
		return nil
	case needsDecimal(a, b):
		return m.calculateDecimal(operator, m.toDecimal(a), m.toDecimal(b))
	case isWhole(a) && isWhole(b):
		return m.calculateWhole(operator, a, b)
	}
	x, y := toDouble(a), toDouble(b)
	switch operator {
	case "+":
		return double(x + y)
	case "-":
		return double(x - y)
	case "*":
		return double(x * y)
	case "/":
		return double(x / y)
	}
	return double(math.Mod(x, y))
}

// calculateWhole gives the wider type of its operands, and widens further when the result does not fit.
func (m *machine) calculateWhole(operator string, a, b value) value {
	x, y, result := toBig(a), toBig(b), new(big.Int)
	kinds := a.class() + b.class()
	isBig := strings.Contains(kinds, "BigInteger")
	m.checkDigits((x.BitLen() + y.BitLen()) * 3 / 10)
	switch operator {
	case "+":
		result.Add(x, y)
	case "-":
		result.Sub(x, y)
	case "*":
		result.Mul(x, y)
	case "/":
		result.Quo(x, y)
	default:
		if result.Rem(x, y); isBig && y.Sign() < 0 {
			m.fail("a big integer cannot be divided by a negative modulus (ArithmeticException)")
		} else if isBig {
			result.Mod(x, y)
		}
	}
	switch n := result.Int64(); {
	case isBig || !result.IsInt64():
		return bigInt{result}
	case strings.Contains(kinds, "Long") || int64(int32(n)) != n:
		return long(n)
	default:
		return integer(n)
	}
}

func (m *machine) callNumber(v value, name string, a args) value {
	switch {
	case len(a) == 0:
		return callPlainNumber(v, name)
	case name == "compareTo" && a.fit("o") && a[0] != nil && a[0].class() == v.class():
		return integer(m.compare(v, a[0]))
	case name == "parseDouble" && a.fit("s") && v.class() == "Double", name == "valueOf" && a.fit("s") && v.class() == "Double":
		f, err := strconv.ParseFloat(strings.TrimRight(strings.TrimSpace(a.str(0)), "dDfF"), 64)
		if err != nil && !math.IsInf(f, 0) || strings.ContainsAny(a.str(0), "_in") && !strings.Contains(a.str(0), "Infinity") {
			m.fail("%q is not a number (NumberFormatException)", a.str(0))
		}
		return double(f)
	case v.class() == "Integer":
		return m.callStatic(name, "parseInt", 32, a)
	case v.class() == "Long":
		return m.callStatic(name, "parseLong", 64, a)
	}
	return nil
}

func callPlainNumber(v value, name string) value {
	_, isDouble := v.(double)
	switch {
	case name == "intValue" && isDouble:
		return integer(max(min(toLong(v), math.MaxInt32), math.MinInt32))
	case name == "intValue", name == "hashCode" && v.class() == "Integer":
		return integer(toLong(v))
	case name == "longValue":
		return long(toLong(v))
	case name == "doubleValue":
		return double(toDouble(v))
	case name == "isNaN" && isDouble:
		return boolean(math.IsNaN(toDouble(v)))
	case name == "isInfinite" && isDouble:
		return boolean(math.IsInf(toDouble(v), 0))
	}
	return nil
}

// callStatic has the static methods of Integer and Long, which templates reach through any number.
func (m *machine) callStatic(name, parser string, bits int, a args) value {
	wrap := func(n int64) value {
		if bits == 32 {
			return integer(n)
		}
		return long(n)
	}
	fits := func(v value) bool { return v != nil && (v.class() == "Integer" || v.class() == "Long" && bits == 64) }
	switch {
	case (name == parser || name == "valueOf") && (a.fit("s") || a.fit("si")):
		base := 10
		if len(a) == 2 {
			base = a.int(1)
		}
		n, err := strconv.ParseInt(a.str(0), max(base, 1), bits)
		if err != nil {
			m.fail("%q is not a whole number of this size (NumberFormatException)", a.str(0))
		}
		return wrap(n)
	case !fits(a[0]):
	case name == "valueOf" && len(a) == 1:
		return wrap(toLong(a[0]))
	case name == "toString" && len(a) == 1:
		return str(m.text(a[0]))
	case name == "toString" && a.fit("oi") && a.int(1) >= 2 && a.int(1) <= 36:
		return str(strconv.FormatInt(toLong(a[0]), a.int(1)))
	case name == "toHexString" && len(a) == 1:
		return str(strconv.FormatUint(uint64(toLong(a[0]))&(math.MaxUint64>>(64-bits)), 16))
	case name == "max" && len(a) == 2 && fits(a[1]):
		return wrap(max(toLong(a[0]), toLong(a[1])))
	case name == "min" && len(a) == 2 && fits(a[1]):
		return wrap(min(toLong(a[0]), toLong(a[1])))
	}
	return nil
}

func callBoolean(b boolean, name string, a args) value {
	switch {
	case name == "booleanValue" && a.fit(""):
		return b
	case name == "hashCode" && a.fit(""):
		return map[boolean]integer{true: 1231, false: 1237}[b]
	case (name == "parseBoolean" || name == "valueOf") && a.fit("s"):
		return boolean(strings.EqualFold(a.str(0), "true"))
	}
	return nil
}
