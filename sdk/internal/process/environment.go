package process

import (
	"os"
	"slices"
)

// inherited names what programs and scientific packages need in order to load.
// It has whole names only, since prefixes such as CONDA_ also begin those of tokens.
var inherited = slices.Concat(
	// Programs, the user's folders and the language.
	[]string{"PATH", "HOME", "USER", "LOGNAME", "TMPDIR", "TEMP", "TMP", "TZ", "LANG", "LC_ALL", "LC_CTYPE",
		"XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"},
	// The same on Windows.
	[]string{"SYSTEMROOT", "SYSTEMDRIVE", "WINDIR", "COMSPEC", "PATHEXT", "USERPROFILE", "USERNAME", "HOMEDRIVE", "HOMEPATH",
		"APPDATA", "LOCALAPPDATA", "PROGRAMDATA", "PROGRAMFILES", "PROGRAMFILES(X86)", "PROCESSOR_ARCHITECTURE", "NUMBER_OF_PROCESSORS"},
	// Shared libraries, and the data that some of them read.
	[]string{"LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH", "DYLD_FRAMEWORK_PATH",
		"MKLROOT", "CUDA_HOME", "CUDA_PATH", "GDAL_DATA", "PROJ_DATA", "PROJ_LIB"},
	// Python, and what chooses among its installations.
	[]string{"PYTHONHOME", "PYTHONPATH", "PYTHONUSERBASE", "PYTHONNOUSERSITE", "VIRTUAL_ENV", "CONDA_PREFIX", "CONDA_DEFAULT_ENV",
		"PYENV_ROOT", "PYENV_VERSION", "MPLCONFIGDIR", "NUMBA_CACHE_DIR"},
	// Other languages.
	[]string{"R_HOME", "R_LIBS", "R_LIBS_USER", "R_LIBS_SITE", "JULIA_DEPOT_PATH", "JULIA_LOAD_PATH", "JULIA_PROJECT", "JAVA_HOME", "GOCOVERDIR"},
	// The share of the computer that the user allows.
	[]string{"GOMAXPROCS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS", "JULIA_NUM_THREADS", "CUDA_VISIBLE_DEVICES"},
)

// environment leaves out all that is not inherited, and so the user's keys and tokens.
func environment() []string {
	settings := []string{}
	for _, name := range inherited {
		if value, ok := os.LookupEnv(name); ok {
			settings = append(settings, name+"="+value)
		}
	}
	return settings
}
