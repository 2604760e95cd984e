package textlog

// levelByLetter spells out the levels of klog and capnslog.
var levelByLetter = map[byte]string{
	'T': "TRACE", 'D': "DEBUG", 'I': "INFO", 'N': "NOTICE", 'W': "WARNING", 'E': "ERROR", 'C': "CRITICAL", 'F': "FATAL",
}

// isLevel knows the levels of the usual loggers, in capitals, whole or as they abridge them.
func isLevel(word string) bool {
	switch word {
	case "TRACE", "DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "ERR", "CRITICAL", "CRIT", "FATAL", "PANIC", "DPANIC",
		"SEVERE", "FINE", "ALERT", "EMERG", "TRC", "DBG", "INF", "WRN", "FTL", "LOG", "TRAC", "DEBU", "ERRO", "FATA", "PANI":
		return true
	}
	return false
}

// isMarkedLevel allows any letter case, for a word that brackets or tabs set apart.
func isMarkedLevel(word string) bool {
	const longest = len("CRITICAL")
	if len(word) > longest {
		return false
	}
	var upper [longest]byte
	for i := range len(word) {
		upper[i] = word[i] &^ lowerCaseBit
	}
	return isLevel(string(upper[:len(word)]))
}
