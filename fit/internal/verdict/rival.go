package verdict

// The leads in χ² that a blend needs over one transient of another kind.
const (
	marginalLead, lensedLead = 0, 4
	microlensedLead          = 15
	strongMicrolensing       = 0.5
)

const rival = "one transient of another kind, such as a Type II supernova,"

func rivalFitsAsWell(c *Case) string {
	needed := float64(marginalLead)
	if c.Parameter("microlensing").Q50 > strongMicrolensing {
		needed = microlensedLead
	}
	return because(c.Lead != nil && c.Lead() < needed, "%s explains it as well as several images do; if a spectrum rules that out, set impostor to ignore", rival)
}

func rivalIsClose(c *Case) string {
	return because(c.Lead != nil && c.Lead() < lensedLead, "%s fit better than one (ln B %.1f), but %s fits nearly as well; %s", c.found(), c.lnB(), rival, c.soundness())
}
