java.lang.Runtime.getRuntime().exec('touch owned')
