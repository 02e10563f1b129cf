This file is never read ((
