package vtl

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// parseDecimal reads digits with an optional fraction and exponent.
func (m *machine) parseDecimal(text string) decimal {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.ParseInt(exponent, 10, 32)
	m.checkDigits(len(mantissa) + int(max(power, -power)))
	unscaled, _ := new(big.Int).SetString(whole+fraction, 10)
	return decimal{unscaled, len(fraction) - int(power)}
}

func (m *machine) toDecimal(v value) decimal {
	switch v := v.(type) {
	case decimal:
		return v
	case bigInt:
		return decimal{v.Int, 0}
	}
	// Velocity goes through a double, whose exact binary value then shows.
	f := toDouble(v)
	if math.IsInf(f, 0) || math.IsNaN(f) {
		m.fail("%s cannot be a BigDecimal (NumberFormatException)", formatDouble(f))
	}
	return m.parseDecimal(strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(f, 'f', 1100, 64), "0"), "."))
}

func (m *machine) shifted(n *big.Int, places int) *big.Int {
	m.checkDigits(places + n.BitLen()*3/10)
	return new(big.Int).Mul(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil))
}

// align returns both unscaled values at their common scale.
func (m *machine) align(a, b decimal) (x, y *big.Int, scale int) {
	scale = max(a.scale, b.scale)
	return m.shifted(a.unscaled, scale-a.scale), m.shifted(b.unscaled, scale-b.scale), scale
}

func (m *machine) calculateDecimal(operator string, a, b decimal) value {
	x, y, scale := m.align(a, b)
	switch operator {
	case "+":
		return decimal{x.Add(x, y), scale}
	case "-":
		return decimal{x.Sub(x, y), scale}
	case "*":
		m.checkDigits(max(a.scale+b.scale, -a.scale-b.scale))
		return decimal{x.Mul(a.unscaled, b.unscaled), a.scale + b.scale}
	case "/":
		// The quotient keeps the dividend's scale, and a half rounds towards zero.
		x, y = m.shifted(a.unscaled, max(b.scale, 0)), m.shifted(b.unscaled, max(-b.scale, 0))
		quotient, rest := new(big.Int).QuoRem(x, y, new(big.Int))
		if rest.Lsh(rest, 1).CmpAbs(y) > 0 {
			quotient.Add(quotient, big.NewInt(int64(x.Sign()*y.Sign())))
		}
		return decimal{quotient, a.scale}
	}
	m.fail("%% is not defined for a BigDecimal (ArithmeticException)")
	return nil
}

func (d decimal) String() string {
	digits, sign := new(big.Int).Abs(d.unscaled).String(), map[bool]string{true: "-"}[d.unscaled.Sign() < 0]
	exponent := len(digits) - 1 - d.scale
	switch {
	case d.scale == 0:
		return sign + digits
	case d.scale > 0 && exponent >= -6:
		digits = strings.Repeat("0", max(0, -exponent)) + digits
		return sign + digits[:len(digits)-d.scale] + "." + digits[len(digits)-d.scale:]
	case len(digits) > 1:
		digits = digits[:1] + "." + digits[1:]
	}
	return sign + digits + "E" + map[bool]string{true: "+"}[exponent >= 0] + strconv.Itoa(exponent)
}
