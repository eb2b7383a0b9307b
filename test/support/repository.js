import { execFileSync } from 'node:child_process';
import { Project } from './project.js';

/** A project in a git repository, with its files committed on `main`. */
export class Repository extends Project {
  constructor(files) {
    super();
    this.git('init', '-q', '-b', 'main');
    this.commit(files);
  }

  git(...args) {
    const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false', 'tag.gpgsign=false'];
    execFileSync('git', [...settings.flatMap((one) => ['-c', one]), ...args], { cwd: this.dir, stdio: 'pipe' });
  }

  commit(files = {}) {
    this.write(files);
    this.git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', 'Change');
  }
}
